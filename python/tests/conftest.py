"""Makes Ctrl-C work in the tests, however they were started."""

import signal

# A shell starts a background job with SIGINT ignored. Python would keep that, and no search would stop.
signal.signal(signal.SIGINT, signal.default_int_handler)
