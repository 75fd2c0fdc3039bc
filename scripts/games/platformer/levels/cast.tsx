<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.8" name="cast" tilewidth="32" tileheight="32" tilecount="40" columns="8">
 <image source="../art/cast.png" width="256" height="160"/>
 <tile id="0" type="Hero"/>
 <tile id="13" type="Slime"/>
 <tile id="17" type="Wasp"/>
 <tile id="19" type="Owl"/>
 <tile id="21" type="Coin"/>
 <tile id="27" type="Lantern"/>
 <tile id="30" type="Mushroom"/>
 <tile id="32" type="Gate"/>
 <tile id="33" type="Thorns"/>
 <tile id="34" type="Crate"/>
</tileset>
