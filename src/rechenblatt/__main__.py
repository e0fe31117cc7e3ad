from rechenblatt.cli import main

main()
