"""Every sentence that reports a rule, a breach, a fault or a note. `message.py` says how."""
