<PAMDataset>
  <PAMRasterBand band="1">
    <Metadata>
      <MDI key="STATISTICS_MAXIMUM">10</MDI>
      <MDI key="STATISTICS_MEAN">10</MDI>
      <MDI key="STATISTICS_MINIMUM">10</MDI>
      <MDI key="STATISTICS_STDDEV">0</MDI>
      <MDI key="STATISTICS_VALID_PERCENT">75</MDI>
    </Metadata>
  </PAMRasterBand>
</PAMDataset>
