PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
SOURCES := pyproject.toml setup.py $(shell find typecheck_build -name '*.py' -o -name '*.tcb')

.PHONY: example test lint bench smoke clean

example: $(VENV)/installed
	$(BIN)/tcb check examples/calculator

test: $(VENV)/installed $(VENV)/dev
	$(BIN)/tcb --version
	$(BIN)/pytest -q -n auto --dist loadfile

lint: $(VENV)/dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

bench: $(VENV)/installed $(VENV)/bench
	$(BIN)/pytest -q benches --benchmark-columns=min,median,max,rounds --benchmark-sort=name $(ARGS)

# With no C compiler, the same source must install and check both languages.
smoke:
	$(PYTHON) -m venv $(VENV)-interpreted
	CC=false TCB_COMPILE= $(VENV)-interpreted/bin/pip install -q .
	$(VENV)-interpreted/bin/tcb --version | grep interpreted
	$(VENV)-interpreted/bin/tcb check --no-cache
	ELM_HOME=examples/elm-home $(VENV)-interpreted/bin/tcb check --no-cache examples/elm

clean:
	rm -rf $(VENV) $(VENV)-interpreted build *.egg-info

# Not an editable install: that would run the interpreted source.
$(VENV)/installed: $(SOURCES)
	$(PYTHON) -m venv $(VENV)
	rm -rf build/lib*
# The launcher that pip writes before version 25.2 adds a fifth to a run that finds no change.
	$(BIN)/pip install -q "pip>=25.2"
	@echo "Installing tcb. Compiling it takes a minute or two."
	$(BIN)/pip install -q .
	@touch $@

# The extras alone, since naming the project again would compile it again.
$(VENV)/dev $(VENV)/bench: pyproject.toml | $(VENV)/installed
	$(BIN)/pip install -q "typecheck-build[$(@F)]"
	@touch $@
