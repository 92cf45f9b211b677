from robosoccer_bringup.cli import main

main()
