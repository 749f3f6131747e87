"""Help for people: what each field is for, and the rules that no program can decide."""

from gndedit.rules.guidance.fields import GUIDES, PLAIN_LINE
from gndedit.rules.guidance.judgements import TOPICS

__all__ = ["GUIDES", "PLAIN_LINE", "TOPICS"]
