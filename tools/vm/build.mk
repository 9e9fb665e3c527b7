# SPDX-License-Identifier: GPL-2.0-only
#
# The module for each test kernel: make module-6.1, module-arm64 and so on

KERNELS := 6.1 6.12 debug newest distro arm64 armhf
MODULE_SOURCES := $(shell find Kbuild drivers include uapi)
KBUILD_FLAGS.debug := CONFIG_PUK_KUNIT_TEST=m

.PHONY: $(KERNELS:%=module-%)
$(KERNELS:%=module-%): module-%: $(O)/module/%/puk.ko

# The file changes when the cache holds another kernel under that name.
.PRECIOUS: $(O)/module/%.kernel
$(O)/module/%.kernel: FORCE
	@mkdir -p $(@D)
	@dir=$$(tools/vm/fetch $*) && id="$$dir $$(cat "$$dir/release")" && \
		{ [ "$$id" = "$$(cat $@ 2>/dev/null)" ] || echo "$$id" >$@; }

$(O)/module/%/puk.ko: $(O)/module/%.kernel $(MODULE_SOURCES)
	+tools/vm/kbuild "$$(tools/vm/fetch $*)/build" $(@D) $(KBUILD_FLAGS.$*)

.PHONY: demo
demo:
	@echo "Building, and starting a guest. The first time takes a few minutes."
	@O=$(O) tools/vm/run --add tools/vm/demo -- tools/vm/demo
