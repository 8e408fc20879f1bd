"""The aircraft landing problem: its data, its rules and its results. No search happens here.

The problem:
    flight.py         a flight as the user gives it (`Flight`), and after validation (`Movement`)
    airport.py        runways, closures and the values of the spacing rules
    traffic.py        a whole problem (`Traffic`), its objectives, and the result of a search
    queue.py          builds a `Traffic` from the user's flights
    draws.py          random variants of a problem: jitter, and more or less demand
    rounding.py       detects etas that lie on a coarse grid
    synthetic.py      random flight lists

The rules:
    rules.py          every constraint on a schedule, each declared once
    checker.py        tests a schedule against the rules, independently of the scheduler

Schedules:
    schedule.py       the public result classes
    fcfs.py           first come, first served (FCFS), the baseline for every gain
    own_schedule.py   chooses runways for actual times that the user wants evaluated
    order_timing.py   finds the best times for an order that the user wants evaluated
    stopping.py       limits on the time and the work of a search

Throughout, a "landing" may also be a take-off, and times are whole seconds. A flight's "place" is
its index in the queue and its "position" is its index in the landing order; both count from 0.
Runways and categories count from 1. A "zeroth landing" is an aircraft that landed at time 0, just
before the schedule begins; the flights must keep their separation from it.
"""
