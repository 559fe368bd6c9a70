"""`make bench`: what the firmware costs on emulated Cortex-M. See docs/performance.md."""
