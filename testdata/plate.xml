<!-- A unit square and a triangle. The square's bottom sags in a parabola, which adds 1/6 to its area. -->
<?xml version="1.0" encoding="utf-8" ?>
<NEKTAR>
  <!-- <GEOMETRY DIM="3" SPACE="3"> -->
  <EXPANSIONS> <!E COMPOSITE="C[0]" /> <--! not a comment --> </EXPANSION>
  <GEOMETRY DIM="2" SPACE="2">
    <CURVED>
      <E ID="0" EDGEID="10" TYPE="PolyEvenlySpaced" NUMPOINTS="3"> 9 9 9  0.5 -0.25 0  0 0 0 </E>
    </CURVED>
    <VERTEX>
      <V ID="360535"> 2 0 7 </V>
      <V ID="0"> 0 0 0 </V>
      <V ID="1"> 1 <!-- 5 --> 0 0 </V>
      <V ID="2"> 1 1 0 </V>
      <V ID="3"> 0 1 0 </V>
      <V ID="3"> 0 1 0 </V>
    </VERTEX>
    <EDGE>
      <E ID="10"> 1 0 </E>
      <E ID="11"> 1 2 </E>
      <E ID="12"> 2 3 </E>
      <E ID="13"> 0 3 </E>
      <E ID="20"> 1 360535 </E>
      <E ID="21"> 2 360535 </E>
    </EDGE>
    <ELEMENT>
      <Q ID="5"> 10 11 12 13 </Q>
      <T ID="5"> 20 21 11 </T>
    </ELEMENT>
    <COMPOSITE>
      <C ID="0" NAME="Plate &amp; rim"> Q[5] </C>
      <C ID="1"> T[5] </C>
      // Walls
      <C ID="7" LABEL='a > b'> E[12-13] E[ 20 ] </C>
      <C ID="8"> E[11] </C>
      <C ID="9"> V[360535] </C>
    </COMPOSITE>
    <DOMAIN> C[0-1] </DOMAIN>
  </GEOMETRY>
  <CONDITIONS>
    <PARAMETERS>
      <P> Length = 2*PI </P>
      <P> Unused = 1 +* 2 </P>
      <!P> Length = 0 </P>
      <P> Half   = Length/(4*PI) </P>
    </PARAMETERS>
    <E VAR="u" VALUE="x<1" />
  </CONDITIONS>
</NEKTAR>
