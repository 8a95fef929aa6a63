# SPDX-License-Identifier: GPL-2.0-only
"""Glyphs for the characters that X11's fonts draw like another one, or that have no room.

Each sheet has a line of characters, and below each character its pixels. The last row of a
sheet is the first one below the baseline.
"""

# The larger fonts draw a dot as a plus sign.
DOTS = """
    .   :   ;
    ..  ##  ##
    ..  ##  ##
    ..  ..  ..
    ##  ##  ##
    ##  ##  .#
    ..  ..  #.
"""

# Â would be Å, Ё and Ї would lose their dots, º would be °, × would be x, and « and » would be
# wider than a digit.
SYMBOLS = """
    Â      Ё     Ї    º    ×    «      »
    ..#..  #..#  #.#  ...  ...  .....  .....
    .#.#.  ....  ...  .#.  ...  .....  .....
    .....  ####  ###  #.#  ...  ..#.#  #.#..
    .###.  #...  .#.  .#.  #.#  .#.#.  .#.#.
    #...#  ###.  .#.  ...  .#.  #.#..  ..#.#
    #####  #...  .#.  ###  #.#  .#.#.  .#.#.
    #...#  ####  ###  ...  ...  ..#.#  #.#..
    .....  ....  ...  ...  ...  .....  .....
"""

# Five rows leave none for a tail, without which Q is O, p is P and þ is Þ.
FIVE_ROWS = """
    Q     Ç    p    q    Þ     ß     $    ¸
    .#..  .##  ...  ...  #...  .##.  .##  ..
    #.#.  #..  ##.  .##  ###.  #..#  ##.  ..
    #.#.  #..  #.#  #.#  #..#  #.#.  .#.  ..
    #.#.  .##  ##.  .##  ###.  #..#  .##  .#
    .#.#  .#.  #..  ..#  #...  #.#.  ##.  ##
    ....  ...  ...  ...  ....  ....  ...  ..
"""
