// The core includes this header, but the source package leaves extmod/ out.
#define MICROPY_PLATFORM_COMPILER "GCC " __VERSION__
