"""Parses what users type or save.

numbers      Single numbers and rows of numbers, including the packed columns of 1978.
matrices     A time matrix and the names of its categories.
typed_lists  Lists about the categories: passengers, planes, starts and queues.
policy       The reading rules of earlier releases, for replaying their recordings.
"""
