"""Runway capacity: the movements per hour when the queue never empties.

    saturation.py   the problem (an endless random queue), and the form of an answer
    rates.py        chooses the method for a problem. Start reading here
    exact.py        Blumstein's formula for FCFS, and a linear program for free order
    simulation.py   solves long random queues, for every other case

Terms that all modules use
    movement   a landing or a take-off
    kind       the flights that every rule treats alike, such as the heavy arrivals
    mix        each kind's share of the flights
    mean gap   the seconds per movement in the long run. The capacity is an hour divided by it
    FCFS       first come, first served
    MPS        maximum position shift: the most places that a flight may move from the queue order
"""
