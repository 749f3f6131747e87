from gndedit.site.cli import main

main()
