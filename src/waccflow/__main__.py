import sys

from waccflow.cli import main

sys.exit(main())
