from haztrace.cli import main

main()
