BUILD ?= build
CFLAGS ?= -O3 -std=c11 -Wall -Wextra -pedantic
SANITIZE ?= -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

LIBRARY = $(wildcard src/*.c)
PROGRAM = $(wildcard lzc/*.c)
HEADERS = lzspec.h $(wildcard src/*.h lzc/*.h) Makefile

.PHONY: all sanitized clean
.SECONDARY:

all: $(BUILD)/lzc $(BUILD)/liblzspec.a

sanitized: $(BUILD)/lzc-sanitized

$(BUILD)/plain/%.o: %.c $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -c $< -o $@

$(BUILD)/sanitized/%.o: %.c $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(SANITIZE) -c $< -o $@

$(BUILD)/liblzspec.a: $(LIBRARY:%.c=$(BUILD)/plain/%.o)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/lzc: $(patsubst %.c,$(BUILD)/plain/%.o,$(LIBRARY) $(PROGRAM))
	$(CC) $(CFLAGS) $^ $(LDFLAGS) -o $@

$(BUILD)/lzc-sanitized: $(patsubst %.c,$(BUILD)/sanitized/%.o,$(LIBRARY) $(PROGRAM))
	$(CC) $(CFLAGS) $(SANITIZE) $^ $(LDFLAGS) -o $@

clean:
	rm -rf $(addprefix $(BUILD)/,plain sanitized lzc lzc-sanitized liblzspec.a)
