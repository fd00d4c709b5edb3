$within
package $name "Domestic hot-water draws, generated when the simulation starts"
  extends Modelica.Icons.Package;
  annotation (
    ${outermost}preferredView="info",
    Icon(graphics={
      Polygon(
        points={{0,80},{0,80},{-24,36},{-56,-16},{-36,-70},{36,-70},{56,-16},{24,36},{0,80}},
        smooth=Smooth.Bezier,
        pattern=LinePattern.None,
        fillColor={204,51,0},
        fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>Drag <a href=\"modelica://$package.Demand\">Demand</a> or
<a href=\"modelica://$package.Tap\">Tap</a> into your model, type the number of households, and
simulate. The <a href=\"modelica://$package.UsersGuide\">user's guide</a> says more.</p>
<p>This package was written by dhw-fmu $version, under the MIT licence
(<code>Resources/license.txt</code>).</p>
</html>"));
end $name;
