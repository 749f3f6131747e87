from gndedit.accounts.models import User
from gndedit.backoffice.code_lists import CodeAdmin
from gndedit.backoffice.models import CodeTable
from gndedit.backoffice.site import Backoffice
from gndedit.backoffice.users import UserAdmin

site = Backoffice()
site.register(User, UserAdmin)
site.register(CodeTable.__subclasses__(), CodeAdmin)
