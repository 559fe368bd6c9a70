// The core includes this header, which the ESP8266's SDK has and Debian's compiler lacks.
#define XCHAL_HAVE_WINDOWED (0)
