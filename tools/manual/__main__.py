"""Build the manual's site in ``build/manual``: ``python -m tools.manual``.

With ``--pages``, only rewrite the generated pages that the repository keeps in ``docs/generated``.
"""

import shutil
import sys

from tools.manual import evidence, site
from tools.manual.places import BUILD, GENERATED, SITE


def main(words: list[str]) -> int:
    if words not in ([], ["--pages"]):
        sys.exit(__doc__)
    if words:
        for name, text in evidence.kept_pages().items():
            (GENERATED / name).write_text(text, encoding="utf-8", newline="\n")
        return 0
    from sphinx.cmd.build import main as sphinx

    source, trees = BUILD / "manual-source", BUILD / "manual-trees"
    for folder in (source, trees, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    site.assemble(source)
    status = sphinx(["-q", "-W", "--keep-going", "-d", str(trees), str(source), str(SITE)])
    if not status:
        print(f"The manual is in {SITE / 'index.html'}.")
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
