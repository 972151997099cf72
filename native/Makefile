BUILD ?= build
CFLAGS ?= -O3 -std=c11 -Wall -Wextra -pedantic
SANITIZE ?= -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
OBJCOPY ?= objcopy
FUZZ_CC ?= clang
FUZZ_OPTIONS ?= -max_total_time=300
FUZZ_TARGETS ?= lzp lzd lzpw lz77 huffman model dictionary

LIBRARY = $(wildcard src/*.c)
PROGRAM = $(wildcard lzc/*.c)
HEADERS = lzspec.h $(wildcard src/*.h lzc/*.h) Makefile

.PHONY: all sanitized fuzz clean
.SECONDARY:

all: $(BUILD)/lzc $(BUILD)/liblzspec.a

sanitized: $(BUILD)/lzc-sanitized

fuzz: $(FUZZ_TARGETS:%=fuzz-%)

fuzz-%: $(BUILD)/fuzzer
	@fuzz/run $< $* $(FUZZ_OPTIONS)

$(BUILD)/plain/%.o: %.c $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -c $< -o $@

$(BUILD)/sanitized/%.o: %.c $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(SANITIZE) -c $< -o $@

# Small blocks let short inputs cross their edges.
$(BUILD)/fuzzed/%.o: %.c $(HEADERS)
	@mkdir -p $(@D)
	$(FUZZ_CC) $(CPPFLAGS) $(CFLAGS) $(SANITIZE) -fsanitize=fuzzer-no-link -DBLOCK_BITS=14 -c $< -o $@

# Where objcopy works it hides the inner names, since a program may well have an lzp_encode of its own.
$(BUILD)/liblzspec.a: $(LIBRARY:%.c=$(BUILD)/plain/%.o)
	$(CC) $(CFLAGS) -r -nostdlib $^ -o $(BUILD)/plain/library.o
	-$(OBJCOPY) --wildcard --keep-global-symbol='*lzspec_*' $(BUILD)/plain/library.o
	$(AR) rcs $@ $(BUILD)/plain/library.o

$(BUILD)/lzc: $(patsubst %.c,$(BUILD)/plain/%.o,$(LIBRARY) $(PROGRAM))
	$(CC) $(CFLAGS) $^ $(LDFLAGS) -o $@

$(BUILD)/lzc-sanitized: $(patsubst %.c,$(BUILD)/sanitized/%.o,$(LIBRARY) $(PROGRAM))
	$(CC) $(CFLAGS) $(SANITIZE) $^ $(LDFLAGS) -o $@

$(BUILD)/fuzzer: $(patsubst %.c,$(BUILD)/fuzzed/%.o,$(LIBRARY) fuzz/fuzz.c)
	$(FUZZ_CC) $(SANITIZE) -fsanitize=fuzzer $^ $(LDFLAGS) -o $@

clean:
	rm -rf $(addprefix $(BUILD)/,plain sanitized fuzzed lzc lzc-sanitized liblzspec.a fuzzer)
