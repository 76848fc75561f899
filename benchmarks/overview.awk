# Reads the benchmarks' Markdown, prints the page's overview, and writes its two plots to `folder`.
# A time's ratio is a bold figure in a column whose heading has the word "ratio". That of memory comes from a column
# headed "peak memory, kinopath / PEER".

BEGIN { FS = " *\\| *" }

/^## / { section = substr($0, 4) }
!/^\|/ { has_headings = 0; next }
!has_headings { has_headings = split($0, heading, FS); next }
{
  for (column = 2; column < NF; ++column) {
    if (heading[column] ~ /(^| )ratio/ && $column ~ /^\*\*[0-9]/) {
      add("time", substr($column, 3) + 0, heading[column - 1] ~ /^[A-Z]/ ? heading[column - 1] : "")
    } else if (heading[column] ~ /^peak memory, kinopath \/ / && split($column, pair, " / ") == 2) {
      add("memory", pair[2] / pair[1], substr(heading[column], index(heading[column], "/") + 2))
    }
  }
}

END {
  print "\n## Overview\n"
  print "Of " count["time"] + 0 " ratios of time, " losses("time") " below 1. The worst are:\n"
  print "| task | section | ratio |\n| --- | --- | --- |"
  for (place = 1; place <= 5 && place <= count["time"]; ++place) {
    row = least_unlisted("time")
    print "| " tasks[row] " | [" sections[row] "](#" anchor(sections[row]) ") | " figure(ratios[row]) " |"
  }
  plot("time", "The peer's time over kinopath's")
  plot("memory", "The peer's peak memory over kinopath's")
}

# A row is named by its leading cells of text, after the first heading if that is a phrase.
function add(kind, ratio, peer,    row, i) {
  if (!(ratio > 0)) return
  row = kind SUBSEP (++count[kind])
  ratios[row] = ratio
  sections[row] = section
  tasks[row] = (heading[2] ~ / / ? heading[2] ": " : "") $2
  for (i = 3; $i ~ /^[^0-9*]/; ++i) tasks[row] = tasks[row] ", " $i
  if (peer != "") tasks[row] = tasks[row] " (" peer ")"
}

function losses(kind,    i, sum) {
  for (i = 1; i <= count[kind]; ++i) sum += ratios[kind, i] < 1
  return sum == 0 ? "none is" : sum == 1 ? "1 is" : sum " are"
}

function least_unlisted(kind,    i, least) {
  for (i = 1; i <= count[kind]; ++i) {
    if (!((kind, i) in listed) && (least == "" || ratios[kind, i] < ratios[least])) least = kind SUBSEP i
  }
  listed[least]
  return least
}

function anchor(title) {
  gsub(/[^A-Za-z0-9 _-]/, "", title)
  gsub(/ /, "-", title)
  return tolower(title)
}

function figure(ratio) { return sprintf(ratio < 1 ? "%.3f" : ratio < 10 ? "%.2f" : ratio < 100 ? "%.1f" : "%.0f", ratio) }

# One bar for each ratio, from 1, on a logarithmic axis: the losses first, and then the wins by section.
function plot(kind, title,    i, bars, grid, tick, file) {
  if (!count[kind]) return
  low = 0.1
  high = 10
  for (i = 1; i <= count[kind]; ++i) {
    while (ratios[kind, i] < low) low /= 10
    while (ratios[kind, i] > high) high *= 10
  }
  y = 62
  group = ""
  for (i = 1; i <= count[kind]; ++i) if (ratios[kind, i] < 1) bars = bars bar(kind SUBSEP i, "Losses", "#c2410c")
  if (bars != "") grid = sprintf("<rect x='12' y='68' width='916' height='%d' fill='#fdeee6'/>\n", y - 60)
  for (i = 1; i <= count[kind]; ++i) if (ratios[kind, i] >= 1) bars = bars bar(kind SUBSEP i, sections[kind, i], "#0b66c3")
  for (tick = low; tick < 2 * high; tick *= 10) {
    grid = grid sprintf("<path d='M%.1f 66V%d' stroke='%s'/>\n", x_of(tick), y + 10, figure(tick) == "1.00" ? "#2f3742" : "#dde1e6")
    grid = grid text(x_of(tick), 58, tick, "text-anchor='middle'") text(x_of(tick), y + 26, tick, "text-anchor='middle'")
  }
  file = folder "/" kind ".svg"
  printf "<svg xmlns='http://www.w3.org/2000/svg' width='940' height='%d' viewBox='0 0 940 %d'", y + 40, y + 40 >file
  print " font-family='Helvetica, Arial, sans-serif' font-size='12' fill='#2f3742'>" >file
  print "<rect width='100%' height='100%' fill='#ffffff'/>" >file
  print text(20, 32, title ": above 1 is a win", "font-size='16'") grid bars "</svg>" >file
  close(file)
  print "\n![" title "](pictures/benchmarks/" kind ".svg)"
}

function bar(row, its_group, colour,    markup, x) {
  if (its_group != group) markup = text(20, y += 24, group = its_group, "font-weight='bold'")
  x = x_of(ratios[row])
  markup = markup text(32, y += 17, (group == sections[row] ? "" : sections[row] ": ") tasks[row])
  markup = markup sprintf("<path d='M%.1f %dH%.1f' stroke='%s' stroke-width='11'/>\n", x_of(1), y - 4, x, colour)
  return markup text((ratios[row] < 1 ? x_of(1) : x) + 5, y, figure(ratios[row]))
}

function x_of(ratio) { return 530 + 360 * log(ratio / low) / log(high / low) }

function text(x, baseline, words, style) {
  gsub(/`/, "", words)
  gsub(/&/, "\\&amp;", words)
  gsub(/</, "\\&lt;", words)
  return sprintf("<text x='%.1f' y='%d'%s>%s</text>\n", x, baseline, style == "" ? "" : " " style, words)
}
