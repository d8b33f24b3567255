from predict.cli.main import main

main()
