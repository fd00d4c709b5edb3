"""Builds the FMUs, the Modelica library and a Type 9 file: python build_fmu.py [SOURCE] [-o DIR]"""

from dhw_fmu.cli import main
from dhw_fmu.cli.fmus import build_all

if __name__ == "__main__":
    main(build_all)
