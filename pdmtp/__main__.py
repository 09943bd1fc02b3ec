"""``python -m pdmtp`` is the ``pdmtp`` command."""

import sys

from pdmtp.cli import main

if __name__ == "__main__":
    sys.exit(main())
