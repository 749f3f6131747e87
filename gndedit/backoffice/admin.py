from django.contrib import admin
from django.contrib.auth.models import Group
from django.utils.translation import gettext_lazy as _

from gndedit.accounts.models import User
from gndedit.backoffice.code_lists import CodeAdmin
from gndedit.backoffice.models import CodeTable
from gndedit.backoffice.users import UserAdmin

admin.site.site_header = admin.site.site_title = "gndedit"
admin.site.index_title = _("Administration")
# Roles take the place of groups.
admin.site.unregister(Group)
admin.site.register(User, UserAdmin)
admin.site.register(CodeTable.__subclasses__(), CodeAdmin)
