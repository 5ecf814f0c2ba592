# The Coq development. `make proofs` in the root folder runs this file; docs/proof.md explains it.
PACKAGES := coq libcoq-mathcomp-algebra libcoq-mathcomp-zify libzarith-ocaml-dev
QUIET := -notation-overridden,-ambiguous-paths,-extraction-reserved-identifier
QUIET := $(QUIET),-default-output-directory,-extraction-default-directory
COQFLAGS := -q -Q . Tfvs -w $(QUIET),+local-declaration
OCAMLOPT := ocamlfind ocamlopt -inline 200 -w -a -package zarith
# These are the Python of the kernel and of tfvs.paper, translated. Python.v is what they mean.
TRANSLATED := build/Source.v build/PaperSource.v
SOURCES := $(wildcard *.v) $(if $(wildcard Python.v),$(TRANSLATED))
PYTHON ?= python3
# NAME_main.ml is the driver of the program build/NAME, whose logic NAME_extract.v extracts.
PROGRAMS := $(patsubst %_main.ml,build/%,$(wildcard *_main.ml))

.PHONY: all audit tools packages
.DELETE_ON_ERROR:

all: audit $(PROGRAMS)

audit: $(SOURCES:.v=.vo)
	@sh audit.sh $(COQFLAGS)

%.vo: %.v | tools
	coqc $(COQFLAGS) $<

build/Source.v: $(wildcard ../../checker/tfvs_checker/trusted/*.py)
build/PaperSource.v: $(wildcard ../../reference/tfvs/paper/*.py)
$(TRANSLATED): build/%.v: $(wildcard ../translator/*.py ../proved.py) | tools
	cd ../.. && $(PYTHON) -m proofs_tests.translator $* > proofs_tests/coq/$@

build/%: %_extract.vo %_main.ml
	cp $*_main.ml build
	cd build && $(OCAMLOPT) -linkpkg $*.mli $*.ml $*_main.ml -o $*

tools:
	@(library=$$(coqc -where)/user-contrib/mathcomp && test -d "$$library/algebra" && \
	  test -d "$$library/zify" && test -f "$$(ocamlfind query zarith)/zarith.cmxa") 2> /dev/null || \
	{ echo "The proofs need Coq, MathComp and Zarith. On Debian 12 or 13, run:"; \
	  echo "    sudo apt-get install $(PACKAGES)"; exit 1; } >&2
	@mkdir -p build

packages:
	@echo $(PACKAGES)

build/dependencies.mk: $(SOURCES) | tools
	@coqdep -Q . Tfvs $(SOURCES) > $@

ifeq ($(filter tools packages,$(MAKECMDGOALS)),)
include build/dependencies.mk
endif
