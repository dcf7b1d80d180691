"""A git repository as a log of defects: each commit that fixes one, and the tags as releases."""
