<?xml version="1.0" encoding="utf-8"?>
<testsuites tests="0" failures="0" errors="0">
  <testsuite name="study" tests="0" failures="0" errors="0" />
</testsuites>