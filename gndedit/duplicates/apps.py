from django.apps import AppConfig


class DuplicatesConfig(AppConfig):
    name = "gndedit.duplicates"

    def ready(self) -> None:
        from gndedit.duplicates.candidates import candidates
        from gndedit.records.catalogue import NAMESAKE_FINDERS

        NAMESAKE_FINDERS[self.name] = candidates
