within $package;
type Preset = enumeration(
$choices)
  "The models that Demand and Tap can draw from";
