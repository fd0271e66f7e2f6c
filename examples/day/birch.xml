<?xml version="1.0" encoding="UTF-8"?>
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
  <mRID>20260115_A01_99XBIRCH-TRADE-E</mRID>
  <revisionNumber>1</revisionNumber>
  <type>A01</type>
  <process.processType>A01</process.processType>
  <process.classificationType>A01</process.classificationType>
  <sender_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A08</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
  <createdDateTime>2026-01-14T11:30:00Z</createdDateTime>
  <schedule_Time_Period.timeInterval>
    <start>2026-01-14T23:00Z</start>
    <end>2026-01-15T23:00Z</end>
  </schedule_Time_Period.timeInterval>
  <domain.mRID codingScheme="A01">99YHOME--------Q</domain.mRID>
  <TimeSeries>
    <mRID>FROM-ALDER</mRID>
    <version>1</version>
    <businessType>A02</businessType>
    <product>8716867000016</product>
    <objectAggregation>A01</objectAggregation>
    <in_Domain.mRID codingScheme="A01">99YHOME--------Q</in_Domain.mRID>
    <out_Domain.mRID codingScheme="A01">99YHOME--------Q</out_Domain.mRID>
    <in_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</in_MarketParticipant.mRID>
    <out_MarketParticipant.mRID codingScheme="A01">99XALDER-WIND--B</out_MarketParticipant.mRID>
    <measurement_Unit.name>MAW</measurement_Unit.name>
    <Period>
      <timeInterval>
        <start>2026-01-14T23:00Z</start>
        <end>2026-01-15T23:00Z</end>
      </timeInterval>
      <resolution>PT60M</resolution>
      <Point><position>1</position><quantity>42</quantity></Point>
      <Point><position>2</position><quantity>44</quantity></Point>
      <Point><position>3</position><quantity>47</quantity></Point>
      <Point><position>4</position><quantity>51</quantity></Point>
      <Point><position>5</position><quantity>55</quantity></Point>
      <Point><position>6</position><quantity>58</quantity></Point>
      <Point><position>7</position><quantity>60</quantity></Point>
      <Point><position>8</position><quantity>57</quantity></Point>
      <Point><position>9</position><quantity>52</quantity></Point>
      <Point><position>10</position><quantity>46</quantity></Point>
      <Point><position>11</position><quantity>41</quantity></Point>
      <Point><position>12</position><quantity>38</quantity></Point>
      <Point><position>13</position><quantity>36</quantity></Point>
      <Point><position>14</position><quantity>35</quantity></Point>
      <Point><position>15</position><quantity>37</quantity></Point>
      <Point><position>16</position><quantity>41</quantity></Point>
      <Point><position>17</position><quantity>46</quantity></Point>
      <Point><position>18</position><quantity>52</quantity></Point>
      <Point><position>19</position><quantity>57</quantity></Point>
      <Point><position>20</position><quantity>61</quantity></Point>
      <Point><position>21</position><quantity>63</quantity></Point>
      <Point><position>22</position><quantity>60</quantity></Point>
      <Point><position>23</position><quantity>54</quantity></Point>
      <Point><position>24</position><quantity>48</quantity></Point>
    </Period>
  </TimeSeries>
  <TimeSeries>
    <mRID>TO-CEDAR</mRID>
    <version>1</version>
    <businessType>A02</businessType>
    <product>8716867000016</product>
    <objectAggregation>A01</objectAggregation>
    <in_Domain.mRID codingScheme="A01">99YHOME--------Q</in_Domain.mRID>
    <out_Domain.mRID codingScheme="A01">99YHOME--------Q</out_Domain.mRID>
    <in_MarketParticipant.mRID codingScheme="A01">99XCEDAR-SUPPLYJ</in_MarketParticipant.mRID>
    <out_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</out_MarketParticipant.mRID>
    <measurement_Unit.name>MAW</measurement_Unit.name>
    <Period>
      <timeInterval>
        <start>2026-01-14T23:00Z</start>
        <end>2026-01-15T23:00Z</end>
      </timeInterval>
      <resolution>PT60M</resolution>
      <Point><position>1</position><quantity>18</quantity></Point>
      <Point><position>2</position><quantity>17</quantity></Point>
      <Point><position>3</position><quantity>17</quantity></Point>
      <Point><position>4</position><quantity>17</quantity></Point>
      <Point><position>5</position><quantity>19</quantity></Point>
      <Point><position>6</position><quantity>24</quantity></Point>
      <Point><position>7</position><quantity>33</quantity></Point>
      <Point><position>8</position><quantity>41</quantity></Point>
      <Point><position>9</position><quantity>44</quantity></Point>
      <Point><position>10</position><quantity>43</quantity></Point>
      <Point><position>11</position><quantity>42</quantity></Point>
      <Point><position>12</position><quantity>42</quantity></Point>
      <Point><position>13</position><quantity>41</quantity></Point>
      <Point><position>14</position><quantity>40</quantity></Point>
      <Point><position>15</position><quantity>40</quantity></Point>
      <Point><position>16</position><quantity>41</quantity></Point>
      <Point><position>17</position><quantity>45</quantity></Point>
      <Point><position>18</position><quantity>49</quantity></Point>
      <Point><position>19</position><quantity>48</quantity></Point>
      <Point><position>20</position><quantity>43</quantity></Point>
      <Point><position>21</position><quantity>37</quantity></Point>
      <Point><position>22</position><quantity>30</quantity></Point>
      <Point><position>23</position><quantity>24</quantity></Point>
      <Point><position>24</position><quantity>20</quantity></Point>
    </Period>
  </TimeSeries>
  <TimeSeries>
    <mRID>OWN-USE</mRID>
    <version>1</version>
    <businessType>A04</businessType>
    <product>8716867000016</product>
    <objectAggregation>A01</objectAggregation>
    <out_Domain.mRID codingScheme="A01">99YHOME--------Q</out_Domain.mRID>
    <out_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</out_MarketParticipant.mRID>
    <measurement_Unit.name>MAW</measurement_Unit.name>
    <Period>
      <timeInterval>
        <start>2026-01-14T23:00Z</start>
        <end>2026-01-15T23:00Z</end>
      </timeInterval>
      <resolution>PT60M</resolution>
      <Point><position>1</position><quantity>2</quantity></Point>
      <Point><position>2</position><quantity>2</quantity></Point>
      <Point><position>3</position><quantity>2</quantity></Point>
      <Point><position>4</position><quantity>2</quantity></Point>
      <Point><position>5</position><quantity>2</quantity></Point>
      <Point><position>6</position><quantity>2</quantity></Point>
      <Point><position>7</position><quantity>2</quantity></Point>
      <Point><position>8</position><quantity>2</quantity></Point>
      <Point><position>9</position><quantity>2</quantity></Point>
      <Point><position>10</position><quantity>2</quantity></Point>
      <Point><position>11</position><quantity>2</quantity></Point>
      <Point><position>12</position><quantity>2</quantity></Point>
      <Point><position>13</position><quantity>-2</quantity></Point>
      <Point><position>14</position><quantity>2</quantity></Point>
      <Point><position>15</position><quantity>2</quantity></Point>
      <Point><position>16</position><quantity>2</quantity></Point>
      <Point><position>17</position><quantity>2</quantity></Point>
      <Point><position>18</position><quantity>2</quantity></Point>
      <Point><position>19</position><quantity>2</quantity></Point>
      <Point><position>20</position><quantity>2</quantity></Point>
      <Point><position>21</position><quantity>2</quantity></Point>
      <Point><position>22</position><quantity>2</quantity></Point>
      <Point><position>23</position><quantity>2</quantity></Point>
      <Point><position>24</position><quantity>2</quantity></Point>
    </Period>
  </TimeSeries>
</Schedule_MarketDocument>
