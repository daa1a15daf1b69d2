# Benchmarks. docs/benchmarks.md explains them.
.PHONY: bench bench-tools bench-milp bench-bounds bench-threads bench-targets bench-auto bench-lp bench-drawings bench-drawing-sizes bench-parts bench-proofs bench-python bench-repeat bench-sweep instances

BENCH_TOOLS := $(patsubst %.c,$(BUILD)/%,$(wildcard bench/*.c))

$(BENCH_TOOLS): %: %.o $(LIBRARY_OBJECTS)
	$(LINK) $^ $(LDLIBS) -o $@

bench-tools: $(BUILD)/pcbnb $(BENCH_TOOLS)

SHEETS := $(patsubst %,build/sheets/sheet%.pcgtsp,15 20 25 30 40 60 100 200)

build/sheets/sheet%.pcgtsp: $(BUILD)/bench/generate
	@mkdir -p $(@D)
	@$< sheet $* 7 >$@

bench: bench-tools $(SHEETS)
	@BUILD=$(BUILD) sh bench/run.sh $(or $(SUITE),pcgtsplib cnc sop routing tsplib)

bench-milp: bench-tools
	@BUILD=$(BUILD) sh bench/milp.sh $(or $(SUITE),milp)

bench-bounds: bench-tools
	@BUILD=$(BUILD) sh bench/bounds.sh $(or $(SUITE),pcgtsplib)
	@$(BUILD)/bench/routines
	@$(BUILD)/bench/prefixes $(or $(wildcard $(PCBNB_DATA)/pcgtsplib/ESC25.pcglns),instances/matrix24.pcglns)

$(BUILD)/bench/pcbnb-16: $(COMMAND_OBJECTS) $(LIBRARY_OBJECTS) $(BUILD)/bench/support/sixteen.o
	$(LINK) $^ $(MANY_CPUS) $(LDLIBS) -o $@

bench-threads: $(BUILD)/pcbnb $(BUILD)/bench/pcbnb-16
	@BUILD=$(BUILD) $(PYTHON) -B bench/threads.py $(or $(SUITE),bench/suites/threads.txt)

bench-targets: bench-tools
	@BUILD=$(BUILD) sh bench/targets.sh

bench-auto: bench-tools $(SHEETS)
	@BUILD=$(BUILD) sh bench/auto.sh $(or $(SUITE),auto)

LPS := gtsp/89pcb442.gtsp gtsp/157rat783.gtsp tsp/rd400.tsp tsp/pr1002.tsp pcgtsplib/ft70.2.pcglns sop/rbg341a.sop

bench-lp: bench-tools
	@$(BUILD)/bench/pivots $(or $(wildcard $(LPS:%=$(PCBNB_DATA)/%)),instances/st70.tsp)

bench-drawings: bench-tools
	@$(BUILD)/bench/drawings $(or $(LIMIT),5) instances/parts.dxf $(sort $(wildcard $(PCBNB_DATA)/dxf/*.dxf))

bench-drawing-sizes: bench-tools
	@BUILD=$(BUILD) sh bench/drawing_sizes.sh

bench-parts: bench-tools
	@BUILD=$(BUILD) sh bench/parts.sh $(CASE)

bench-proofs: $(BUILD)/pcbnb $(BUILD)/pcbnb-verify
	@BUILD=$(BUILD) sh bench/proofs.sh $(or $(SUITE),proofs)

bench-python: all
	@PYTHONPATH=src/python $(PYTHON) -B bench/python.py

bench-sweep: $(BUILD)/pcbnb
	@BUILD=$(BUILD) $(PYTHON) -B bench/sweep.py

bench-repeat: $(BUILD)/pcbnb
	@BUILD=$(BUILD) sh bench/repeat.sh $(or $(SUITE),repeat)

instances: bench-tools
	$(BUILD)/bench/generate sheet 12 1 >instances/sheet.pcgtsp
	$(BUILD)/bench/generate matrix 24 90 1 >instances/matrix24.pcglns
