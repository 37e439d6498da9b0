"""The steps from a logger's file to a record. Only `nearshore.io.read_record` is public.

A file of any format becomes a `table`. The `clock` and the `channels` pick its time and its
signal, a `series` holds the files' samples in order, and `atmosphere` settles their datum.
"""

__all__: list[str] = []
