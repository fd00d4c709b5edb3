within $package;
package Internal "What Demand and Tap are built from"
  extends Modelica.Icons.InternalPackage;

  constant Integer nTemperatures = $temperatures "The most tap temperatures that any preset has";

  partial block Settings "The parameters that Demand and Tap share"
    parameter Preset preset = Preset.own "The model of the draws"
      annotation (Dialog(group="Building"));
    parameter Integer households(min=1) = $households
      "Number of flats or homes; if your own model is a hotel or the like, of such buildings"
      annotation (Dialog(group="Building"));
    parameter Real litresPerHousehold(final unit="l/d") = 0
      "Mean daily volume of one household at the tap; 0 takes the preset's"
      annotation (Dialog(group="Building"));
    parameter Boolean use_TTapSet = false "Set the tap temperature, in place of the preset's"
      annotation (Dialog(group="Temperatures"), choices(checkBox=true));
    parameter Modelica.Units.SI.Temperature TTapSet = 318.15
      "Tap temperature of the draws that have none of their own; the litres stay the same"
      annotation (Dialog(group="Temperatures", enable=use_TTapSet));
    parameter Boolean use_TColdSet = false "Set the cold water, in place of the preset's"
      annotation (Dialog(group="Temperatures", enable=not use_TCold_in), choices(checkBox=true));
    parameter Modelica.Units.SI.Temperature TColdSet = 283.15
      "Mean cold-water temperature; the preset's seasons stay"
      annotation (Dialog(group="Temperatures", enable=use_TColdSet and not use_TCold_in));
    parameter Boolean use_TCold_in = false "Get the cold-water temperature from the input TCold_in"
      annotation (Evaluate=true, Dialog(group="Temperatures"), choices(checkBox=true));
    parameter Modelica.Units.SI.HeatFlowRate circulationLossPerHousehold = $circulation_w
      "Heat loss for each household, given at the output QCirculation_flow; 100 W is usual"
      annotation (Dialog(group="Circulation"));
    parameter Integer seed = $seed "Another seed gives another year"
      annotation (Dialog(group="Random year"));
    parameter Boolean seedFromName = true
      "Mix this copy's name into the seed, so that each copy draws its own year"
      annotation (Dialog(group="Random year"), choices(checkBox=true));
    parameter Modelica.Units.SI.Time step = $step_s
      "The flows are means over this step; a longer one simulates faster"
      annotation (Dialog(group="Time"), choices(
        choice=60 "1 minute",
        choice=360 "6 minutes",
        choice=900 "15 minutes",
        choice=3600 "1 hour"));
    parameter Boolean sampled = false
      "Make an event at every step; set this before you export a co-simulation FMU"
      annotation (Evaluate=true, Dialog(group="Time"), choices(checkBox=true));

    Modelica.Blocks.Interfaces.RealInput TCold_in(
      final quantity="ThermodynamicTemperature", final unit="K", displayUnit="degC", start=283.15)
      if use_TCold_in "Cold-water temperature"
      annotation (Placement(transformation(extent={{-140,40},{-100,80}})));
  end Settings;

  function chosen "One of several files; as a subscript, the choice would be fixed by compiling"
    extends Modelica.Icons.Function;
    input String files[:];
    input Integer choice;
    output String file;
  algorithm
    file := files[choice];
    annotation (Inline=false);
  end chosen;

  class Year "A generated year"
    extends ExternalObject;

    function constructor "Generates the year, or stops the simulation with a message"
      extends Modelica.Icons.Function;
      input String file "The preset's data";
      input String instanceName;
      input Integer households;
      input Real litresPerHousehold;
      input Real circulationLossPerHousehold;
      input Integer seed;
      input Boolean seedFromName;
      input Real step;
      input Real TSupply;
      input Boolean use_TTapSet;
      input Real TTapSet;
      input Boolean use_TColdSet;
      input Real TColdSet;
      input Boolean countsHouseholds "Or else whole buildings, such as hotels";
      output Year year;
    external "C" year = ${c_name}_construct(file, instanceName, households, litresPerHousehold,
      circulationLossPerHousehold, seed, seedFromName, step, TSupply, use_TTapSet, TTapSet,
      use_TColdSet, TColdSet, countsHouseholds)
      annotation ($linking);
    end constructor;

    function destructor "Frees the year"
      extends Modelica.Icons.Function;
      input Year year;
    external "C" ${c_name}_free(year)
      annotation ($linking);
    end destructor;
  end Year;

  pure function valuesAt "What holds from a time until the next change"
    extends Modelica.Icons.Function;
    input Year year;
    input Modelica.Units.SI.Time t;
    output Modelica.Units.SI.Time tNext "When the values change next";
    output Modelica.Units.SI.MassFlowRate m_flow;
    output Modelica.Units.SI.Temperature TTap;
    output Modelica.Units.SI.Temperature TCold;
    output Modelica.Units.SI.HeatFlowRate Q_flow;
    output Modelica.Units.SI.MassFlowRate mSupply_flow;
    output Modelica.Units.SI.HeatFlowRate QCirculation_flow;
    output Modelica.Units.SI.MassFlowRate mPart_flow[nTemperatures];
    output Modelica.Units.SI.Temperature TPart[nTemperatures];
  external "C" ${c_name}_values(year, t, tNext, m_flow, TTap, TCold, Q_flow, mSupply_flow,
    QCirculation_flow, mPart_flow, TPart, size(TPart, 1))
    annotation ($linking);
  end valuesAt;
end Internal;
