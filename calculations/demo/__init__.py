"""The demo: inputs only. Every result in it is computed when it is built."""
