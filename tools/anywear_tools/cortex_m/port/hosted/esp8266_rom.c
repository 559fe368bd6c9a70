// The arithmetic that Debian's compiler expects to find in an ESP8266's ROM.
#ifdef __xtensa__
#include <stdint.h>

uint64_t __udivmoddi4(uint64_t dividend, uint64_t divisor, uint64_t *remainder);

uint32_t __udivsi3(uint32_t dividend, uint32_t divisor) {
    uint32_t quotient = 0;
    for (int bit = 31; bit >= 0; bit--) {
        if (dividend >> bit >= divisor) {
            dividend -= divisor << bit;
            quotient |= 1u << bit;
        }
    }
    return quotient;
}

uint32_t __umodsi3(uint32_t dividend, uint32_t divisor) {
    return dividend - __udivsi3(dividend, divisor) * divisor;
}

int32_t __divsi3(int32_t dividend, int32_t divisor) {
    uint32_t size = __udivsi3(dividend < 0 ? -(uint32_t)dividend : dividend, divisor < 0 ? -(uint32_t)divisor : divisor);
    return (dividend ^ divisor) < 0 ? -size : size;
}

uint64_t __muldi3(uint64_t first, uint64_t second) {
    uint64_t product = 0;
    for (; second; second >>= 1, first <<= 1) {
        product += second & 1 ? first : 0;
    }
    return product;
}

uint64_t __umulsidi3(uint32_t first, uint32_t second) {
    return __muldi3(first, second);
}

uint64_t __udivdi3(uint64_t dividend, uint64_t divisor) {
    return __udivmoddi4(dividend, divisor, 0);
}
#endif
