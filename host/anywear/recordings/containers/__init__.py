"""From a path to bytes of UTF-8: folders, archives, compression and encodings."""
