"""Files as people save them: one mapping reader, one table reader, and atomic writing."""
