from robosoccer_cli.main import main

main()
