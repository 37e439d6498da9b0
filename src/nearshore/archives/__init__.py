"""What each paper's archives keep of a full run: one module a paper, each with ``reduce``."""
