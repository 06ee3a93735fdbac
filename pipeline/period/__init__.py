"""The `period` method: stage 1 counts hours, and the GA picks every shift of the whole period."""
