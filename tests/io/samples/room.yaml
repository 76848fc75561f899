image: 1.5
resolution: 0.05
origin: [-1.5, 2, 0.25]
negate: 0
mode: scale
occupied_thresh: 0.65
free_thresh: 0.196
