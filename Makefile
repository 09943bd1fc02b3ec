# Every target sets up what it needs in .venv. `make test PYTHON=python3.13` picks the interpreter
# of a new environment.
PYTHON ?= python3
RUN := .venv/bin/python
PIP := -m pip install --quiet --disable-pip-version-check

.PHONY: demo test stubs docs pages notebooks browser floors install-check bench audit reproduce

demo: .venv/.library
	@$(RUN) -m pdmtp demo

test: .venv/.tools
	$(RUN) -m ruff check .
	$(RUN) -m ruff format --check .
	$(RUN) -m mypy
	$(RUN) -m mypy pdmtp/__init__.py  # which its stub hides from the run above
	$(RUN) -m pytest -q -n auto

# What editors read: run it after a change to a public signature or docstring.
stubs: .venv/.library
	$(RUN) -m tools.stubs

docs: .venv/.tools
	$(RUN) -m tools.manual

# docs/generated, from the stored results: run it after the audit or a benchmark has stored new ones.
pages: .venv/.tools
	$(RUN) -m tools.manual --pages

notebooks: .venv/.tools
	PATH="$(CURDIR)/.venv/bin:$$PATH" jupyter execute notebooks/*.ipynb

# Needs Chromium on the PATH.
browser: .venv/.tools
	$(RUN) -m pytest -q -m browser tests/browser

# The oldest versions that pyproject.toml allows; their wheels need Python 3.10 or 3.11.
floors:
	$(PYTHON) -m venv .venv-floors
	.venv-floors/bin/python $(PIP) -c tests/floors.txt -e ".[test]"
	.venv-floors/bin/python -m pytest -q -n auto

install-check: .venv/.tools
	bash tests/install_check.sh $(PYTHON)

bench: .venv/.tools
	$(RUN) -m benchmarks

audit: .venv/.library
	$(RUN) -m validation.audit

reproduce: .venv/.library
	$(RUN) -m validation.reproduce

.venv/.library: pyproject.toml
	test -x $(RUN) || $(PYTHON) -m venv .venv
	$(RUN) $(PIP) -e .
	@touch $@

.venv/.tools: .venv/.library
	$(RUN) $(PIP) -e ".[dev]"
	@touch $@
