"""What --cache does. Nothing in this package is imported without it.

dispatch      takes a file's results from the cache, or checks it and keeps them
keys          all that those results depend on
entries       the folder on disk
plain_data    results as JSON, and back

The rules across files are never cached. They run anew on what each file's result tells them.
"""
