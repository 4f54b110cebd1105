packages:
  - packages/*
  - datasets
  - benchmarks
  - docs

verifyDepsBeforeRun: install

ignoredBuiltDependencies:
  - esbuild
