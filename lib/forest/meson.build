lib_sources += files(
  'bgp.c',
  'builder.c',
  'design.c',
  'draw.c',
  'features.c',
  'forest.c',
  'normal_form.c',
  'skeleton.c',
  'subtree.c',
  'to_query.c',
  'violations.c',
  'warnings.c',
)
