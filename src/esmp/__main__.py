from esmp.cli import main

main(prog_name="esmp")
