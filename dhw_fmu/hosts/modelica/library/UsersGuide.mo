within $package;
class UsersGuide "User's guide"
  extends Modelica.Icons.Information;
  annotation (
    DocumentationClass=true,
    preferredView="info",
    Documentation(info="<html>
<p>This library generates a year of hot-water draws, by the method of Jordan and Vajen, when the
simulation starts. It needs only the Modelica Standard Library 4, and a 64-bit simulation.</p>
<h4>First steps</h4>
<ol>
<li>Simulate <a href=\"modelica://$package.Examples.WaterHeater\">Examples.WaterHeater</a>.</li>
<li>Drag <a href=\"modelica://$package.Tap\">Tap</a> into your model if it has fluid ports, or
<a href=\"modelica://$package.Demand\">Demand</a> if you need signals.</li>
<li>Type the number of <code>households</code>. The volume follows that number. For a block of
flats, choose the preset <code>flats_europe</code>, or in North America <code>flats</code>.</li>
</ol>
<h4>Time</h4>
<p>Time 0 is 1 January at 00:00, standard time. Any start time works, and the year repeats in both
directions. Each change of the flow is an event. For many households, a <code>step</code> of
900 s gives far fewer events and the same litres, but lower peaks.</p>
<h4>Several copies</h4>
<p>Each copy draws its own year, because its name is mixed into the seed. If you rename a copy, its
year changes. With <code>seedFromName = false</code>, a copy gives the year of
<code>dhw-fmu generate</code>; then give each copy another <code>seed</code>. The simulation log
shows the seed and the daily volume of each copy.</p>
<p>The name of the simulated model is not part of the seed. So <b>buildings that you simulate in
separate runs need different seeds</b>, or they all draw at the same moments.</p>
<p>Fifty copies with one flat each all have the same yearly volume. In one copy with fifty
households of the preset <code>flats</code>, some flats use much more than others. To make copies
differ, give each its own <code>litresPerHousehold</code>.</p>
<h4>Exporting your model as an FMU</h4>
<p>For a co-simulation FMU, set <code>sampled = true</code> first. There is then an event at every
<code>step</code>, which is slower, but exact for any communication step. Without it, the simulation
stops with a message if a change of the flow comes too late.</p>
<h4>Your own model</h4>
<p>The preset <code>own</code> is what this package was written from:</p>
<blockquote>$own_html</blockquote>
<p>To change the calendar, the daily shape or the hours of the circulation pump, edit
a model file and write the package again:</p>
<pre>dhw-fmu modelica house.toml -o $name</pre>
<p>You can move the package's folder, but you cannot rename it. Keep your own Modelica models
outside the package.</p>
<h4>What has been tested</h4>
<p>The library has been run in OpenModelica on Linux. Dymola has not been run.</p>
</html>"));
end UsersGuide;
