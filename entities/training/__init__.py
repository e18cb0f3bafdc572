"""Makes the model of names: its corpora, a teacher on an encoder's states, and the student."""
