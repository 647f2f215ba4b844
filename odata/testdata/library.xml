<?xml version="1.0" encoding="utf-8"?>
<edmx:Edmx Version="4.01" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
  <edmx:DataServices>
    <Schema Namespace="Town.Library" Alias="lib" xmlns="http://docs.oasis-open.org/odata/ns/edm">
      <TypeDefinition Name="Money" UnderlyingType="Edm.Decimal"/>
      <EnumType Name="Binding"><Member Name="Paper"/></EnumType>
      <ComplexType Name="Shelf"><Property Name="Room" Type="Edm.String"/><Property Name="Above" Type="lib.Shelf"/></ComplexType>
      <EntityType Name="Atlas" BaseType="lib.Book"><Property Name="Maps" Type="Edm.Int32"/></EntityType>
      <EntityType Name="Book" OpenType="true">
        <Key><PropertyRef Name="Code"/></Key>
        <Property Name="Code" Type="Edm.String"/>
        <Property Name="Fee" Type="lib.Money"/>
        <Property Name="Binding" Type="lib.Binding"/>
        <Property Name="Shelf" Type="lib.Shelf"/>
        <Property Name="Cover" Type="Edm.Stream"/>
        <Property Name="Tags" Type="Collection(Edm.String)"/>
        <NavigationProperty Name="Loans" Type="Collection(lib.Loan)"/>
      </EntityType>
      <EntityType Name="Loan">
        <Key><PropertyRef Name="Card"/><PropertyRef Name="No"/></Key>
        <Property Name="Card" Type="Edm.String"/>
        <Property Name="No" Type="Edm.Int64"/>
      </EntityType>
      <EntityType Name="Branch">
        <Key><PropertyRef Name="Id"/></Key>
        <Property Name="Id" Type="Edm.Int32"/>
        <NavigationProperty Name="books" Type="Collection(lib.Book)" ContainsTarget="true"/>
      </EntityType>
      <Function Name="overdue" IsBound="true"><Parameter Name="on" Type="Collection(lib.Book)"/><ReturnType Type="Collection(lib.Loan)"/></Function>
    </Schema>
    <Schema Namespace="Town.Service" xmlns="http://docs.oasis-open.org/odata/ns/edm">
      <EntityContainer Name="Container">
        <EntitySet Name="Books" EntityType="Town.Library.Book"/>
        <EntitySet Name="Loans" EntityType="lib.Loan"/>
        <EntitySet Name="Branches" EntityType="lib.Branch"/>
        <EntitySet Name="old/Loans" EntityType="lib.Loan"/>
        <Singleton Name="Main" Type="lib.Branch"/>
      </EntityContainer>
    </Schema>
  </edmx:DataServices>
</edmx:Edmx>
