"""Tables of rates, read as their publishers ship them."""
