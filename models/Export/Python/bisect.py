def bisect(function, low, high):
    """The root of a function that is negative at low and positive at high, to the last digit."""
    while True:
        middle = (low + high) / 2
        if not low < middle < high:
            return middle
        if function(middle) < 0:
            low = middle
        else:
            high = middle
