"""The lists whose codes stand in records, as against the word lists that only rules read."""

from django.utils.translation import gettext_lazy as _

from gndedit.gnd.codes import Table

USED_IN_RECORDS = {
    Table.RELATION: _("Relationships and kinds of name ($4)"),
    Table.RECORD_TYPE: _("Record types (005)"),
    Table.LEVEL: _("Levels (005)"),
    Table.ENTITY: _("Entity codes (008)"),
    Table.CHANGE: _("Change codes (010)"),
    Table.SUBSET: _("Subsets (011)"),
    Table.USAGE: _("Usage codes (012)"),
    Table.IDENTIFIER_SOURCE: _("Sources of identifiers (024)"),
    Table.CONVENTION: _("Cataloguing rules (040)"),
    Table.COUNTRY: _("Countries (043)"),
    Table.SUBJECT_CATEGORY: _("Subject categories (065)"),
    Table.GENDER: _("Genders (375)"),
    Table.LANGUAGE: _("Languages (377, $L)"),
    Table.SCRIPT: _("Scripts ($U)"),
    Table.NAME_TYPE: _("Types of name (CERL $0)"),
}
