# Gives Doxygen the public part of a header, with every line at its own number.
# - Each folder becomes a module, and each public header a module within it, described by the comment at its top.
# - What is in `detail` goes, but for the classes in KINOPATH_BASES, whose members public classes inherit.

FNR == 1 {
  header = folder = FILENAME
  sub(/.*include\/kinopath\//, "", header)
  sub(/.*include\/kinopath\//, "", folder)
  sub(/[\/.].*/, "", folder)
  is_umbrella = header !~ /\//
  is_at_top = header !~ /\/detail\// && folder != "kinopath"
  module = is_umbrella || !is_at_top ? folder : header
  gsub(/[\/.]/, "_", module)
}

is_at_top && FNR == 1 { $0 = "/// @defgroup " module " " (is_umbrella ? folder : header) }
is_at_top && FNR == 2 { $0 = is_umbrella ? "///" : "/// @ingroup " folder }
is_at_top && FNR > 2 { is_at_top = sub(/^\/\/   /, "///      ") || sub(/^\/\//, "///") }

/^namespace kinopath \{/ { $0 = $0 " /** @addtogroup " module " */ /** @{ */" }
/^\}  \/\/ namespace kinopath$/ { $0 = "/** @} */ }" }

is_detail {
  line = $0
  if ($1 == "class" && index(ENVIRON["KINOPATH_BASES"], " " $2 " ")) {
    is_base = 1
    $0 = "/** @private */ " (previous ~ /^template / ? previous : "") " " $0
  }
  if (!is_base) $0 = ""
  if (line ~ /^\};/) is_base = 0
  if (line ~ /^\}  \/\/ namespace (kinopath::)?detail/) is_detail = 0
  previous = line
}
/^namespace (kinopath::)?detail/ { is_detail = 1; $0 = "" }

/^ *friend .*detail::.*;$/ { $0 = "" }
{ sub(/public detail::/, "public "); sub(/^ protected:/, " private:"); print }
