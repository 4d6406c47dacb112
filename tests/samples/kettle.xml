<?xml version="1.0" encoding="UTF-8"?>
<Automata name="kitchen">
<Automaton name="kettle" type="Plant">
<Events>
<Event id="0" label="on"/>
<Event id="1" label="boil" controllable="false"/>
<Event id="2" label="off" observable="false"/>
</Events>
<States>
<State id="-1" name="cold" initial="true" accepting="true"/>
<State id="0" name="heating"/>
<State id="1" name="hot"/>
</States>
<Transitions>
<Transition source="-1" dest="0" event="0"/>
<Transition source="0" dest="1" event="1"/>
<Transition source="1" dest="-1" event="2"/>
</Transitions>
</Automaton>
</Automata>
