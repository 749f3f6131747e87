from gndedit.site.cli import main

main(prog_name="gndedit")
