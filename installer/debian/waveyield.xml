<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-waveyield-project">
    <comment>WaveYield project</comment>
    <sub-class-of type="application/x-hdf"/>
    <icon name="waveyield"/>
    <glob pattern="*.wyp"/>
  </mime-type>
</mime-info>
