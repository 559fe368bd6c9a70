"""Now `anywear.recognisers.gestures`."""
