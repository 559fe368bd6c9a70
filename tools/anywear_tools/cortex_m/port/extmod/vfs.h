// The core includes this header, but the source package leaves extmod/ out.
