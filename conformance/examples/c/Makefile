# The C sources are in native/. This builds them there, and leaves a copy of lzc where older adapter files look for it.
BUILD ?= build
NATIVE = ../../../native

.PHONY: all sanitized clean

all sanitized:
	$(MAKE) -C $(NATIVE) BUILD=build $@
	mkdir -p $(BUILD)
	cp $(NATIVE)/build/lzc* $(BUILD)

clean:
	rm -f $(BUILD)/lzc $(BUILD)/lzc-sanitized
