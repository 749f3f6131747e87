from gndedit.accounts.models import User
from gndedit.backoffice.code_lists import CodeAdmin
from gndedit.backoffice.models import CodeTable
from gndedit.backoffice.name_words import NAME_WORDS, NameWordAdmin
from gndedit.backoffice.record_templates import TemplateAdmin
from gndedit.backoffice.rule_levels import RuleLevelsAdmin
from gndedit.backoffice.site import Backoffice
from gndedit.backoffice.title_words import TITLE_WORDS, TitleWordAdmin
from gndedit.backoffice.users import UserAdmin
from gndedit.codes.models import RecordTemplate, RuleSetting

site = Backoffice()
site.register(User, UserAdmin)
site.register(RecordTemplate, TemplateAdmin)
site.register(RuleSetting, RuleLevelsAdmin)
for table in CodeTable.__subclasses__():
    labelled = TitleWordAdmin if table.listed in TITLE_WORDS else CodeAdmin
    site.register(table, NameWordAdmin if table.listed in NAME_WORDS else labelled)
