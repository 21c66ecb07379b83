"""Results for people: the comparison, the HTML page, and the explanation of a single number."""
