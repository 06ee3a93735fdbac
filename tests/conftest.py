import gc

# As the command line does: imports make many lasting objects, and sweeping them often is slow.
gc.set_threshold(200_000)
