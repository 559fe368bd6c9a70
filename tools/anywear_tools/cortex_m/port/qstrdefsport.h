// Interned strings that are no C identifiers.
Q(/)
Q(/lib)
