<?xml version="1.0" encoding="UTF-8"?>
<!-- The types that shared-mime-info lacks. It has those of .blend and .3ds. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="model/x-quake3-bsp">
    <comment>Quake 3 map</comment>
    <glob pattern="*.bsp"/>
    <magic>
      <match type="string" offset="0" value="IBSP"/>
      <match type="string" offset="0" value="RBSP"/>
      <match type="string" offset="0" value="FBSP"/>
    </magic>
  </mime-type>
  <mime-type type="model/x-blitz3d">
    <comment>Blitz3D model</comment>
    <glob pattern="*.b3d"/>
    <magic>
      <match type="string" offset="0" value="BB3D"/>
    </magic>
  </mime-type>
  <!-- A .b3d that is text. An object in a .csv is left out, so that spreadsheets keep their type. -->
  <mime-type type="model/x-openbve-b3d">
    <comment>openBVE object</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.b3d"/>
  </mime-type>
</mime-info>
