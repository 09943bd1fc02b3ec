"""Where the manual's sources and its site are."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
GENERATED = DOCS / "generated"
BUILD = ROOT / "build"
SITE = BUILD / "manual"
